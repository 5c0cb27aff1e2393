core_sources += files(
  'animator.cpp',
  'camera.cpp',
  'curves.cpp',
  'lights.cpp',
  'overlaps.cpp',
  'planner.cpp',
  'scheduler.cpp',
  'sources.cpp',
  'tracks.cpp',
  'transform.cpp',
  'visibility.cpp',
)
