datadir = get_option('datadir')

install_man('diorama.1')
install_data('diorama.bash', install_dir: datadir / 'bash-completion/completions', rename: 'diorama')
install_data('diorama.desktop', install_dir: datadir / 'applications')
install_data('../assets/crate.png', install_dir: datadir / 'icons/hicolor/512x512/apps', rename: 'diorama.png')

install_subdir('../scenes', install_dir: datadir / 'diorama')
install_subdir('../assets', install_dir: datadir / 'diorama', exclude_directories: ['source', 'starter'])

install_subdir('../docs', install_dir: datadir / 'doc/diorama')
install_data('../README.md', '../LICENSE', install_dir: datadir / 'doc/diorama')
