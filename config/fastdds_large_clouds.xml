<?xml version="1.0" encoding="UTF-8"?>
<!--
  Fast DDS silently loses best-effort messages that do not fit its shared-memory segment of
  512 KiB, such as 640 x 480 clouds. Start the PUBLISHER, the camera's driver, with
    FASTDDS_DEFAULT_PROFILES_FILE=<this file>     on Kilted
    FASTRTPS_DEFAULT_PROFILES_FILE=<this file>    on Humble and Jazzy
  Shared memory serves one computer; between computers, publish reliably.
-->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <transport_descriptors>
    <transport_descriptor>
      <transport_id>large_shared_memory</transport_id>
      <type>SHM</type>
      <segment_size>67108864</segment_size>
    </transport_descriptor>
  </transport_descriptors>
  <participant profile_name="large_clouds" is_default_profile="true">
    <rtps>
      <userTransports>
        <transport_id>large_shared_memory</transport_id>
      </userTransports>
    </rtps>
  </participant>
</profiles>
