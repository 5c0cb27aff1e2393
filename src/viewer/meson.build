graphics_sources += files(
  'input.cpp',
  'notices.cpp',
  'orbit.cpp',
  'overlay.cpp',
  'panel.cpp',
  'presenter.cpp',
  'reloader.cpp',
  'timeline.cpp',
  'uniform_widgets.cpp',
  'viewer.cpp',
  'watcher.cpp',
  'window.cpp',
  'workspace.cpp',
)

graphics_dependencies += [
  dependency('sdl2', include_type: 'system', not_found_message: remedy),
  dependency('imgui', include_type: 'system', not_found_message: remedy),
]
