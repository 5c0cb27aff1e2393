graphics_sources += files(
  'descriptor_sets.cpp',
  'geometry.cpp',
  'pipeline.cpp',
  'read_back.cpp',
  'recorder.cpp',
  'renderer.cpp',
  'resident_stage.cpp',
  'targets.cpp',
  'tiler.cpp',
)
