cmake_minimum_required(VERSION 3.16)
project(link C)

find_package(wifi_ldpc 0.1 REQUIRED)

add_executable(link link.c)
target_link_libraries(link wifi_ldpc::wifi_ldpc)

add_executable(link-static link.c)
target_link_libraries(link-static wifi_ldpc::static)
