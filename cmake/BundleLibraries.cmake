# At install time: copies what `program` loads, but for the C library's own parts, into `folder`.
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_EXCLUDE_REGEXES "^(ld-linux.*|libc|libm|libdl|librt|libpthread|libgcc_s)\\.so")
foreach(library ${libraries})
  get_filename_component(name ${library} NAME)
  get_filename_component(library ${library} REALPATH)
  file(INSTALL ${library} DESTINATION ${folder} RENAME ${name})
endforeach()
