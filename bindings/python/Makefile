# `make test` checks the package against an existing libbhl.so; `make test-sage` does so in Sage.
# `make wheel` builds the distributions, and `make test-wheel` installs them as a user would.

include ../common.mk

DIST ?= $(ROOT)/build/dist
SAGE_VENV ?= $(ROOT)/build/sage
SITE := PYTHONPATH="$(OUT)/site"

.PHONY: site test test-sage bench wheel test-wheel
site:
	rm -rf "$(OUT)/site" && mkdir -p "$(OUT)/site"
	cp -R src/bhl "$(OUT)/site" && mkdir -p "$(OUT)/site/bhl/_native"
	cp "$(BHL_LIBDIR)/libbhl.so" "$(OUT)/site/bhl/_native"

MODULES := pytest, numpy, flint, sympy
test: site
	$(call need,$(MODULES),pytest numpy python-flint sympy)
	$(SITE) $(PYTEST) tests --ignore tests/test_install.py --ignore tests/test_sage.py \
	  --doctest-glob='*.md' "$(ROOT)/docs/python.md" "$(ROOT)/README.md"

SAGE_MODULES := pytest, sage.all__sagemath_singular
test-sage: override VENV = $(SAGE_VENV)
test-sage: site
	$(call need,$(SAGE_MODULES),pytest passagemath-singular passagemath-flint passagemath-modules)
	$(SITE) $(PYTEST) tests/test_sage.py

# With VENV=$(SAGE_VENV), beside Sage.
bench: site
	$(SITE) "$(VENV)/bin/python" -B bench.py

# Zig links against an old glibc, as manylinux2014 asks.
BUILDERS := maturin, cffi, ziglang, auditwheel, pytest
wheel:
	$(call need,$(BUILDERS),'maturin<1.17' cffi ziglang auditwheel pytest)
	rm -f "$(DIST)"/bhl-*
	PATH="$(VENV)/bin:$$PATH" maturin sdist --out "$(DIST)"
	PATH="$(VENV)/bin:$$PATH" maturin build --release --zig --compatibility manylinux2014 \
	  --target-dir "$(OUT)/wheel" --out "$(DIST)"

test-wheel: wheel
	BHL_DIST="$(DIST)" BHL_CARGO_TARGET="$(OUT)/target" $(PYTEST) tests/test_install.py
