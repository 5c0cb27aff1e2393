graphics_sources += files(
  'compare.cpp',
  'encode.cpp',
  'output_name.cpp',
  'picture_sink.cpp',
  'schedule.cpp',
  'video_sink.cpp',
)

