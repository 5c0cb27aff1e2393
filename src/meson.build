# Each folder adds its files and libraries, in the order in which the folders may include each other.
source_root = include_directories('.')

# The core needs no device and no display.
core_sources = []
core_dependencies = []
subdir('platform')
subdir('base')
subdir('formula')
subdir('scene')
subdir('assets')
subdir('shader')
subdir('import')
subdir('stage')
subdir('frame')
subdir('load')

core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    # Apart, or editing a built-in shader would compile the whole core again.
    link_whole: static_library('embedded', embedded_source, include_directories: source_root),
    dependencies: core_dependencies,
    cpp_pch: 'pch/core.hpp',
  ),
  dependencies: core_dependencies,
  include_directories: source_root,
)

graphics_sources = []
graphics_dependencies = [core]
subdir('gpu')
subdir('render')
subdir('export')
subdir('workspace')
subdir('viewer')
subdir('remote')
subdir('cli')

graphics = declare_dependency(
  link_with: static_library(
    'graphics',
    graphics_sources,
    dependencies: graphics_dependencies,
    cpp_pch: 'pch/graphics.hpp',
  ),
  dependencies: graphics_dependencies,
)
