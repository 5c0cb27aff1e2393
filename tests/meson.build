# Named rather than looked for, so that the program can be configured and built before these are installed.
# Nothing here is built by default.
test_dependencies = [graphics, declare_dependency(link_args: ['-lrapidcheck', '-lX11'])]

fault_layer = shared_module('fault-layer', 'support/fault_layer.cpp', build_by_default: false)

# The readers and the workspace, which run again under the sanitizers.
sanitized_sources = files(
  'assets/exporters_test.cpp',
  'assets/formats_test.cpp',
  'assets/gltf_test.cpp',
  'base/files_test.cpp',
  'formula/formula_test.cpp',
  'frame/formulas_test.cpp',
  'frame/parts_test.cpp',
  'scene/properties_test.cpp',
  'scene/reader_test.cpp',
  'scene/table_test.cpp',
  'support/drawing.cpp',
  'support/live_window.cpp',
  'support/process.cpp',
  'support/sandbox.cpp',
  'support/session.cpp',
  'support/x_window.cpp',
  'viewer/reload_test.cpp',
  'workspace/data_editing_test.cpp',
  'workspace/editing_commands_test.cpp',
  'workspace/random_edits_test.cpp',
)

other_sources = files(
  'cli/commands_test.cpp',
  'cli/diagnostic_cases.cpp',
  'cli/export_test.cpp',
  'cli/import_test.cpp',
  'cli/manual_test.cpp',
  'cli/media_test.cpp',
  'cli/probe_test.cpp',
  'cli/released_test.cpp',
  'cli/state_test.cpp',
  'formula/against_glsl_test.cpp',
  'frame/matrices_test.cpp',
  'frame/reuse_test.cpp',
  'frame/tracks_test.cpp',
  'gpu/choices_test.cpp',
  'render/dialects_test.cpp',
  'render/fast_paths_test.cpp',
  'render/gltf_features_test.cpp',
  'render/instrumenting_test.cpp',
  'render/layers_test.cpp',
  'render/lighting_test.cpp',
  'render/pass_cache_test.cpp',
  'render/passes_test.cpp',
  'render/planning_test.cpp',
  'render/relations_test.cpp',
  'render/scene_light_test.cpp',
  'render/scene_pixels_test.cpp',
  'render/signs_test.cpp',
  'render/stages_test.cpp',
  'render/storage_test.cpp',
  'render/tiles_test.cpp',
  'shader/oracle_test.cpp',
  'shader/preprocessor_test.cpp',
  'viewer/editing_test.cpp',
  'viewer/passes_window_test.cpp',
  'viewer/probe_window_test.cpp',
  'viewer/trouble_test.cpp',
  'viewer/wayland_test.cpp',
  'viewer/window_test.cpp',
)

# Apart, because doctest's own code cannot follow a precompiled copy of its header.
runner = static_library(
  'runner',
  'main.cpp',
  dependencies: test_dependencies,
  override_options: ['optimization=0'],
  build_by_default: false,
)

tests = executable(
  'diorama-tests',
  sanitized_sources,
  get_option('b_sanitize') == 'none' ? other_sources : [],
  link_whole: runner,
  cpp_args: [
    '-DDIORAMA_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    '-DDIORAMA_EXECUTABLE="@0@"'.format(diorama.full_path()),
    '-DDIORAMA_FAULT_LAYER="@0@"'.format(fault_layer.full_path()),
    '-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS',
  ],
  link_depends: fault_layer,
  cpp_pch: 'pch/tests.hpp',
  dependencies: test_dependencies,
  override_options: ['optimization=0'],
  build_by_default: false,
)

# For tools/bench.
executable('bare-cubes', 'bench/bare_cubes.cpp', dependencies: graphics, build_by_default: false)
executable('bare-feedback', 'bench/bare_feedback.cpp', dependencies: graphics, build_by_default: false)
executable('bare-opengl', 'bench/bare_opengl.cpp', dependencies: graphics, build_by_default: false)
executable(
  'probe',
  'bench/probe.cpp',
  'support/x_window.cpp',
  dependencies: test_dependencies,
  override_options: ['unity=off'], # Xlib has a Drawable too.
  build_by_default: false,
)

# For tools/fuzz, which configures a build with clang.
if cpp.get_id() == 'clang'
  foreach name : ['formula', 'import', 'model', 'scene', 'shader', 'table']
    executable(
      name + '-fuzzer',
      'fuzz' / name + '_fuzzer.cpp',
      dependencies: core,
      link_args: '-fsanitize=fuzzer',
      build_by_default: false,
    )
  endforeach
endif
