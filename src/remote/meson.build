graphics_sources += files(
  'command_text.cpp',
  'control.cpp',
  'headless.cpp',
  'line_reader.cpp',
  'probe_json.cpp',
)
