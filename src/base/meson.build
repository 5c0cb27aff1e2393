core_sources += files(
  'diagnostic.cpp',
  'disk_cache.cpp',
  'encoding.cpp',
  'files.cpp',
  'isolate.cpp',
  'pending_file.cpp',
  'source.cpp',
  'text.cpp',
)

core_dependencies += [
  dependency('fmt', not_found_message: remedy),
  dependency('glm', not_found_message: remedy),
  dependency('libutf8proc', not_found_message: remedy),
  dependency('libxxhash', not_found_message: remedy),
]
