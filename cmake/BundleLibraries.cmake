# At install time: copies what `program` loads, but for the C library's own parts, into `folder`.
# The linter does not know GET_RUNTIME_DEPENDENCIES.
# cmake-lint: disable=E1126
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_EXCLUDE_REGEXES "^(ld-linux.*|libc|libm|libdl|librt|libpthread|libgcc_s)\\.so")
foreach(library ${libraries})
  get_filename_component(name ${library} NAME)
  get_filename_component(library ${library} REALPATH)
  file(INSTALL ${library} DESTINATION ${folder} RENAME ${name})
endforeach()
