graphics_sources += files(
  'actions.cpp',
  'fonts.cpp',
  'imgui_backend.cpp',
  'input.cpp',
  'layout.cpp',
  'overlay.cpp',
  'panel/magnifier.cpp',
  'panel/matrices.cpp',
  'panel/notices.cpp',
  'panel/pass_list.cpp',
  'panel/scene_widgets.cpp',
  'panel/side_panel.cpp',
  'panel/source_view.cpp',
  'panel/timeline.cpp',
  'panel/uniform_widgets.cpp',
  'panel/widgets.cpp',
  'presenter.cpp',
  'speaker.cpp',
  'ui.cpp',
  'viewer.cpp',
  'window.cpp',
)

graphics_dependencies += [
  dependency('sdl2', include_type: 'system', not_found_message: remedy),
  dependency('imgui', include_type: 'system', not_found_message: remedy),
]
