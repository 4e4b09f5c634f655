# panelsim test

PROGRAM_SOURCES += $(call c_files,frontends/suite)
TEST_PACKAGES += parallel
