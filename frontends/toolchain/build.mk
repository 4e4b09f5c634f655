PROGRAM_SOURCES += $(call c_files,frontends/toolchain)
