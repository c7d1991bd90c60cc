# The ESP-IDF project of every board. scripts/firmware/image.ts configures it.
#
# The SDK's own project compiles XS and the native modules outside ESP-IDF, with a fixed list of include paths that
# lacks Mbed TLS's configuration, and it builds every component of ESP-IDF.

cmake_minimum_required(VERSION 3.22)
include($ENV{IDF_PATH}/tools/cmake/project.cmake)
idf_build_set_property(MINIMAL_BUILD ON)
project(${APPLICATION})
