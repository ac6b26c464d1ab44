# Tests of the built program. The first python3 on PATH need not be the one that has h5py.
foreach(candidate $ENV{VESMIX_PYTHON} python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import h5py" RESULT_VARIABLE lacks_h5py
                  OUTPUT_QUIET ERROR_QUIET)
  set(python ${candidate})
  if(NOT lacks_h5py)
    break()
  endif()
endforeach()

set(environment ${test_environment} PYTHONDONTWRITEBYTECODE=1 VESMIX=$<TARGET_FILE:vesmix>
                MPIEXEC=${MPIEXEC_EXECUTABLE})

# A module whose every test is skipped exits with 77, and ctest then says so.
function(end_to_end_test name label)
  set(seconds 3000)
  if(label STREQUAL slow)
    set(seconds 14400)
  endif()
  add_test(NAME end_to_end_${name} COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py -v)
  set_tests_properties(end_to_end_${name} PROPERTIES
    LABELS ${label} TIMEOUT ${seconds} SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
endfunction()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(module ${modules})
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name ${module})
  if(name MATCHES "^many_")
    end_to_end_test(${name} slow)
  else()
    end_to_end_test(${name} end_to_end)
  endif()
endforeach()
