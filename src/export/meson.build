graphics_sources += files(
  'child_process.cpp',
  'compare.cpp',
  'encode.cpp',
  'interrupt.cpp',
  'output_name.cpp',
  'picture_sink.cpp',
  'progress.cpp',
  'schedule.cpp',
  'video_sink.cpp',
)

