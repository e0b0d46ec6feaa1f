# `make demo` and `make test` need nothing but Python 3.10 or later with its venv module.
PYTHON ?= python3
VENV ?= .venv
# The rclpy wheels for a machine with no sourced ROS 2: ros (Kilted) or ros-jazzy.
WHEELS ?= ros
BENCHMARKS ?= $(basename $(notdir $(shell grep -l __main__ benchmarks/*.py)))

PACKAGE := view_path_planner
BIN := $(VENV)/bin
PREFIX := $(VENV)/ament
OPEN3D_LIBRARIES := libegl1 libgl1 libidn2-0 libudev1 libusb-1.0-0 libx11-6
KERNEL_SOURCES := $(wildcard $(PACKAGE)/*.py) $(shell grep -rl --include='*.py' '$(PACKAGE).jit' $(PACKAGE))

ifeq ($(if $(ROS_DISTRO),$(shell $(PYTHON) -c 'import rclpy' 2>/dev/null && echo sourced)),sourced)
  INSTALLED := $(VENV)/installed-on-$(ROS_DISTRO)
  VENV_OPTIONS := --system-site-packages
  # The distribution's messages are compiled against its own major version of NumPy.
  NUMPY := $(shell $(PYTHON) -c 'import numpy; print(numpy.__version__[0])' 2>/dev/null)
  REQUIREMENTS = -e '.[test,dev]' $(if $(NUMPY),'numpy==$(NUMPY).*')
else
  INSTALLED := $(VENV)/installed-with-$(WHEELS)
  REQUIREMENTS = -e '.[$(WHEELS),test,dev]'
endif

export AMENT_PREFIX_PATH := $(abspath $(PREFIX))$(if $(AMENT_PREFIX_PATH),:$(AMENT_PREFIX_PATH))

.PHONY: setup demo test lint bench libraries
.NOTPARALLEL:

setup: $(INSTALLED) libraries $(VENV)/compiled

demo: setup
	$(BIN)/python -m $(PACKAGE).ros.demo

test: setup lint
	$(BIN)/python -m pytest

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: setup
	set -e; for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name; done

# Two kinds of ROS in one venv would load each other's libraries, so a change starts it anew.
# An editable install is not in the ament index, so links in $(PREFIX) put it there.
$(INSTALLED): setup.py package.xml requirements.txt
	$(if $(filter-out $@,$(wildcard $(VENV)/installed-*)),rm -rf $(VENV))
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV_OPTIONS) $(VENV)
	$(BIN)/python -m pip install --disable-pip-version-check --quiet $(REQUIREMENTS)
	mkdir -p $(PREFIX)/share/ament_index/resource_index/packages $(PREFIX)/share/$(PACKAGE) $(PREFIX)/lib
	ln -sf "$(CURDIR)/resource/$(PACKAGE)" $(PREFIX)/share/ament_index/resource_index/packages/
	ln -sf "$(CURDIR)/package.xml" "$(CURDIR)/launch" "$(CURDIR)/config" $(PREFIX)/share/$(PACKAGE)/
	ln -sfn ../../bin $(PREFIX)/lib/$(PACKAGE)
	touch $@

libraries: $(INSTALLED)
	@if ! $(BIN)/python -c 'import open3d' 2>/dev/null; then \
	  install="apt-get update && apt-get install -y --no-install-recommends $(OPEN3D_LIBRARIES)"; \
	  echo "Open3D needs system libraries: $(OPEN3D_LIBRARIES)"; \
	  if [ "$$(id -u)" = 0 ]; then sh -c "$$install"; else sudo sh -c "$$install"; fi || \
	    { echo "Install them, then run make again: sudo sh -c '$$install'" >&2; exit 1; }; \
	  $(BIN)/python -c 'import open3d'; \
	fi

# numba's cache does not notice a change to a kernel that is called from another file.
$(VENV)/compiled: $(INSTALLED) $(KERNEL_SOURCES)
	find $(PACKAGE) -name '*.nb[ic]' -delete
	$(BIN)/python -m $(PACKAGE).warmup
	touch $@
