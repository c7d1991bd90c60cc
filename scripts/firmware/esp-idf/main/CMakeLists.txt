# XS, the SDK's modules and ours. native.ts writes native.cmake from the board's manifest.

idf_build_get_property(build_dir BUILD_DIR)
set(components $ENV{IDF_PATH}/components)
set(program ${build_dir}/program)
include(${program}/native.cmake)

idf_component_register(
  SRCS ${SDK_SOURCES} ${OWN_SOURCES} ${program}/mc.xs.c ${program}/mc.resources.c
  PRIV_INCLUDE_DIRS ${program} ${SDK_INCLUDES} ${components} ${components}/freertos/FreeRTOS-Kernel/include/freertos
  PRIV_REQUIRES esp_wifi nvs_flash spi_flash ${MANIFEST_COMPONENTS}
  # Or a file that has only a constructor would be left out. Unused functions are still dropped.
  WHOLE_ARCHIVE)

# As in the SDK's make.esp32.mk.
target_compile_definitions(${COMPONENT_LIB} PRIVATE __ets__ ESP32=${SDK_CHIP_NUMBER} mxUseDefaultSharedChunks=1)
target_compile_options(${COMPONENT_LIB} PRIVATE -std=gnu17 -fno-inline-functions)
if(CONFIG_IDF_TARGET_ARCH_XTENSA)
  target_compile_options(${COMPONENT_LIB} PRIVATE -mtext-section-literals)
endif()

# ESP-IDF makes warnings errors. That holds for our C, but the SDK's is not written for it.
set_source_files_properties(${SDK_SOURCES} ${program}/mc.xs.c
  PROPERTIES COMPILE_OPTIONS "-w;-Wno-implicit-function-declaration")

# XS sorts typed arrays with the SDK's selectionSort, which never returns from an empty one.
set_source_files_properties($ENV{MODDABLE}/xs/sources/xsDataView.c PROPERTIES COMPILE_DEFINITIONS selectionSort=qsort)
