core_sources += files(
  'file_kinds.cpp',
  'glsl_viewer.cpp',
  'import.cpp',
  'isf.cpp',
  'live_coding.cpp',
  'loose_files.cpp',
  'project.cpp',
  'shadertoy.cpp',
  'vs_code.cpp',
)
