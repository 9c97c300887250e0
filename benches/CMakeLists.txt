# Each folder includes only the folders listed before it.
add_executable(bhl-bench
  support/util.c support/zx.c
  peers/flint.c peers/flint_factor.c peers/flint_zx.c
  problems/planted.c problems/planted_fq.c
  timing/timing.c
  tables/tables.c tables/table_cubic.c tables/table_leading.c tables/table_batch.c
  tables/table_large.c tables/table_fq.c tables/table_factor.c tables/table_zx.c tables/table_gcd.c
  main.c)
target_include_directories(bhl-bench PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
bhl_compile_strictly(bhl-bench)
target_compile_definitions(bhl-bench PRIVATE _POSIX_C_SOURCE=200809L)
target_compile_options(bhl-bench PRIVATE -O2)
target_link_libraries(bhl-bench PRIVATE bhl::bhl ${CMAKE_DL_LIBS})

option(BHL_BENCH_PARI "Time PARI too, if it is installed" ON)
find_path(BHL_PARI_INCLUDE_DIR pari/pari.h)
find_library(BHL_PARI_LIBRARY pari)
if(BHL_BENCH_PARI AND BHL_PARI_INCLUDE_DIR AND BHL_PARI_LIBRARY)
  target_sources(bhl-bench PRIVATE peers/pari_zx.c)
  target_compile_definitions(bhl-bench PRIVATE HAVE_PARI)
  target_include_directories(bhl-bench SYSTEM PRIVATE "${BHL_PARI_INCLUDE_DIR}")
  target_link_libraries(bhl-bench PRIVATE "${BHL_PARI_LIBRARY}")
else()
  message(STATUS "The benchmark is built without PARI")
endif()
