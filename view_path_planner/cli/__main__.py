"""`python -m view_path_planner.cli`, for an install whose scripts are not on the PATH."""

from view_path_planner.cli import main

raise SystemExit(main())
