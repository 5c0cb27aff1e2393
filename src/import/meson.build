core_sources += files(
  'import.cpp',
)
