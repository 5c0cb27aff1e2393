# One header for each job, and one source file for each job and system.
system = host_machine.system()
if system != 'linux'
  error('Diorama has no platform folder for @0@.'.format(system))
endif

core_sources += files(
  'cleanup.cpp',
  system / 'charsets.cpp',
  system / 'descriptor.cpp',
  system / 'drivers.cpp',
  system / 'file_system.cpp',
  system / 'folders.cpp',
  system / 'fonts.cpp',
  system / 'isolation.cpp',
  system / 'library.cpp',
  system / 'memory.cpp',
  system / 'process.cpp',
  system / 'replacement.cpp',
  system / 'signals.cpp',
  system / 'terminal.cpp',
  system / 'watcher.cpp',
)

# It replaces operator new, which a sanitizer has to do itself.
main_sources = get_option('b_sanitize') == 'none' ? files(system / 'allocation.cpp') : []

core_dependencies += [dependency('threads'), dependency('dl')]
