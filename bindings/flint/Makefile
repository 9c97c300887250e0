# The adapter that answers FLINT's factorizations, gcds and lifts with libbhl. See docs/embedding.md.
#
#   make        $(BUILD)/libbhl_flint.so, for LD_PRELOAD
#   make test   FLINT's results with and without it
#   make bench  FLINT's times with and without it

ROOT := $(abspath ../..)
BHL_INCLUDE ?= $(ROOT)/include
BHL_LIBDIR ?= $(or $(CARGO_TARGET_DIR),$(ROOT)/target)/release
BUILD ?= $(ROOT)/build/flint
VENV ?= $(ROOT)/build/venv
CARGO ?= cargo
PYTHON ?= python3
CFLAGS ?= -O2

STRICT := -std=c99 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wmissing-prototypes -Werror
ADAPTER := $(abspath $(BUILD))/libbhl_flint.so
RUN := BHL_FLINT_ADAPTER="$(ADAPTER)" "$(VENV)/bin/python" -B

.PHONY: adapter test bench python-packages
adapter: $(ADAPTER)

# libbhl is inside and hidden, so there is one file to preload. It is never unloaded, because its
# destructor runs when a thread ends.
SOURCES := factor.c gcd.c host.c lifts.c mpoly.c
$(ADAPTER): $(SOURCES) flint_abi.h host.h mpoly.h $(BHL_INCLUDE)/bhl.h $(BHL_LIBDIR)/libbhl.a
	@mkdir -p "$(@D)"
	$(CC) $(STRICT) $(CFLAGS) -fPIC -shared -I"$(BHL_INCLUDE)" $(SOURCES) "$(BHL_LIBDIR)/libbhl.a" \
	  -Wl,--exclude-libs,ALL,--gc-sections,-z,nodelete,-z,defs $(LDFLAGS) -lpthread -ldl -lm -o "$@"

$(BHL_LIBDIR)/libbhl.a:
	$(CARGO) build --release --manifest-path "$(ROOT)/Cargo.toml"

python-packages:
	@test -x "$(VENV)/bin/python" || $(PYTHON) -m venv "$(VENV)"
	@"$(VENV)/bin/python" -c 'import flint, pytest' 2>/dev/null || \
	  "$(VENV)/bin/pip" install --quiet --disable-pip-version-check python-flint==0.9.0 pytest

ifeq ($(shell uname -s),Linux)
test: $(ADAPTER) python-packages
	$(RUN) -m pytest -q -p no:cacheprovider test_adapter.py test_factor.py test_gcd.py
else
test:
	@echo "Not testing the FLINT adapter: it needs Linux"
	@test -z "$(filter-out 0 OFF,$(BHL_REQUIRE_ALL_TESTS))"
endif

bench: $(ADAPTER) python-packages
	$(RUN) bench.py
