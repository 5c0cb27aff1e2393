core_sources += files(
  'analysis.cpp',
  'graph.cpp',
  'stage.cpp',
)
