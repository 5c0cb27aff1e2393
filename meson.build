project(
  'diorama',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'cpp_std=c++20',
    'optimization=2',
    'debug=false',
    'warning_level=2',
    # Several files to a compile halves the first build. While editing, -Dunity=off rebuilds less.
    'unity=on',
    'unity_size=8',
  ],
)

cpp = meson.get_compiler('cpp')
remedy = 'Run tools/setup, which installs the packages in tools/packages.txt.'

add_project_arguments(
  '-Wshadow',
  '-Wno-missing-field-initializers',
  # A fused multiply-add rounds differently, and a frame should not depend on the processor.
  '-ffp-contract=off',
  '-fno-math-errno',
  # GCC's -O2 alone leaves loops over pixels and vertices as they are.
  '-ftree-vectorize',
  '-DDIORAMA_VERSION="@0@"'.format(meson.project_version()),
  language: 'cpp',
)

python = find_program('python3')
embedded_source = custom_target(
  output: 'embedded.cpp',
  input: [
    'assets/crate.png',
    'assets/starter/scene.json',
    'assets/starter/surface.frag',
    'assets/starter/surface.vert',
    'scenes/cube.json',
    'shaders/base_color.glsl',
    'shaders/color.glsl',
    'shaders/environment.glsl',
    'shaders/glass.glsl',
    'shaders/layer_maps.glsl',
    'shaders/layers.glsl',
    'shaders/lights.glsl',
    'shaders/lit.frag',
    'shaders/lit.glsl',
    'shaders/normals.frag',
    'shaders/outline.glsl',
    'shaders/own_vertex.glsl',
    'shaders/preview.frag',
    'shaders/ribbon.glsl',
    'shaders/sky.frag',
    'shaders/surface.vert',
    'shaders/unlit.frag',
    'shaders/varyings.glsl',
    'shaders/probe.glsl',
    'shaders/twigl.glsl',
    'shaders/bonzomatic.glsl',
    'shaders/isf.glsl',
    'shaders/three_packing.glsl',
    'shaders/three_common.glsl',
    'shaders/keyboard.glsl',
  ],
  command: [python, files('tools/embed.py'), '@OUTPUT@', meson.project_source_root(), '@INPUT@'],
)

subdir('src')

diorama = executable('diorama', main_sources, dependencies: graphics, override_options: ['unity=off'], install: true)

subdir('tests')
subdir('packaging')
