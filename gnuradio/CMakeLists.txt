cmake_minimum_required(VERSION 3.18)
project(gr-wifi_ldpc VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
include(GNUInstallDirs)

find_package(wifi_ldpc 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GNURADIO REQUIRED IMPORTED_TARGET gnuradio-runtime>=3.10 gnuradio-fec)
find_package(spdlog REQUIRED)

# The module must be for GNU Radio's own Python, which need not be the first on the PATH.
pkg_get_variable(GNURADIO_PREFIX gnuradio-runtime prefix)
find_program(Python_EXECUTABLE python3 HINTS ${GNURADIO_PREFIX}/bin)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

# Debian's Python looks in dist-packages, and every other in site-packages.
get_filename_component(PACKAGES_NAME ${Python_SITEARCH} NAME)
set(GR_PYTHON_DIR lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/${PACKAGES_NAME}
    CACHE STRING "Where Python packages go, within the prefix")

# So that any prefix works without LD_LIBRARY_PATH.
set(CMAKE_INSTALL_RPATH ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_library(gnuradio-wifi_ldpc SHARED
  lib/codewords.cc lib/fec.cc lib/packet.cc lib/packet_blocks.cc lib/stream_decoder.cc)
set_target_properties(gnuradio-wifi_ldpc PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(gnuradio-wifi_ldpc PUBLIC include)
target_compile_options(gnuradio-wifi_ldpc PRIVATE -Wall -Wextra)
target_link_libraries(gnuradio-wifi_ldpc
  PUBLIC PkgConfig::GNURADIO spdlog::spdlog
  PRIVATE wifi_ldpc::wifi_ldpc)

# The bindings only construct objects, so optimising them would cost build time and gain nothing.
pybind11_add_module(_bindings NO_EXTRAS python/bindings.cc)
target_compile_options(_bindings PRIVATE -O0)
target_link_libraries(_bindings PRIVATE gnuradio-wifi_ldpc)

install(TARGETS gnuradio-wifi_ldpc)
install(DIRECTORY include/ TYPE INCLUDE)
install(TARGETS _bindings DESTINATION ${GR_PYTHON_DIR}/gnuradio/wifi_ldpc)
install(FILES python/__init__.py DESTINATION ${GR_PYTHON_DIR}/gnuradio/wifi_ldpc)
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/wifi_ldpc)
