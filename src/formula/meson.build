core_sources += files(
  'builder.cpp',
  'fields.cpp',
  'functions.cpp',
  'parser.cpp',
  'program.cpp',
)
