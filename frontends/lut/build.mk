# panelsim lut

PROGRAM_SOURCES += $(call c_files,frontends/lut)
