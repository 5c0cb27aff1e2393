# Completion for diorama. The options come from its own --help, so they cannot go out of date.
_diorama() {
    local current=${COMP_WORDS[COMP_CWORD]} commands='render check inspect probe import new schema devices' words=''
    local command=()
    [[ " $commands " == *" ${COMP_WORDS[1]} "* ]] && command=("${COMP_WORDS[1]}")

    if [[ $current == -* ]]; then
        words=$("$1" "${command[@]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')
    elif ((COMP_CWORD == 1)); then
        words=$commands
    fi
    mapfile -t COMPREPLY < <(
        compgen -W "$words" -- "$current"
        [[ $current == -* ]] || compgen -f -- "$current"
    )
}
complete -o filenames -F _diorama diorama
