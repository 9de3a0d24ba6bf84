criba_test(engine)
# The oracle runs the reference matcher over megabytes, which is too slow unoptimized.
set_source_files_properties(support/oracle.cc PROPERTIES COMPILE_OPTIONS -O1)
