graphics_sources += files(
  'check.cpp',
  'command_line.cpp',
  'devices.cpp',
  'import.cpp',
  'inspect.cpp',
  'inspect_buffer.cpp',
  'inspect_data.cpp',
  'inspect_passes.cpp',
  'new.cpp',
  'one_frame.cpp',
  'probe.cpp',
  'progress_bar.cpp',
  'render.cpp',
  'schema.cpp',
  'view.cpp',
)

main_sources += files('main.cpp')

graphics_dependencies += dependency('CLI11', not_found_message: remedy)
