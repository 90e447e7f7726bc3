# Generated from the command's parser by `python -m tools.generate`; do not edit.

complete -c tsrpp-paths -f
complete -c tsrpp-paths -a 'examples man bash fish zsh' -d 'print only this folder\'s path'
complete -c tsrpp-paths -s h -l help -d 'show this help message and exit'
complete -c tsrpp-paths -l version -d 'show program\'s version number and exit'
complete -c tsrpp-paths -s o -l output -r -F -d 'write to FILE, atomically'
complete -c tsrpp-paths -l link -d 'link the man pages and completions into $XDG_DATA_HOME, or else ~/.local/share, where man, bash and fish look for them'
