# Installation, and the Debian package. The scripts get their paths through the environment, so any character will do.

PREFIX ?= /usr/local
DESTDIR ?=
PACKAGING_PACKAGES := dpkg-dev
TEST_PACKAGES += $(PACKAGING_PACKAGES) cmake groff-base

.PHONY: install uninstall deb build-deb

install uninstall: export PANELSIM_PREFIX = $(PREFIX)
install uninstall: export PANELSIM_DESTDIR = $(DESTDIR)
install build-deb: export PANELSIM_BUILD = $(BUILD)
install build-deb: export PANELSIM_VERSION = $(VERSION)
install build-deb: export PANELSIM_SONAME = $(SONAME)
install build-deb: export PANELSIM_LIBS = $(strip $(LIBRARY_LIBS))
install build-deb: export PANELSIM_RESOURCES = $(RESOURCES:$(BUILD)/resources/%=%)

install: all ## Install under PREFIX (/usr/local), staged in DESTDIR if that is set
	@packaging/install.sh install

uninstall: ## Remove what was installed under PREFIX
	@packaging/install.sh uninstall

deb: ## Build a Debian package in the build folder
	@scripts/install-packages.sh $(PACKAGES) $(PACKAGING_PACKAGES)
	@$(MAKE) -j$(JOBS) build-deb

build-deb: all
	@packaging/build-deb.sh $(SIMAVR_SONAME)
