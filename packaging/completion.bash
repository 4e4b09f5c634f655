# shellcheck shell=bash
# Completion of panelsim for bash. It asks the program for its commands, options, panels and findings.

_panelsim_panels() {
    "$1" panels | sed -n '/^$/q; s/ .*//p'
}

_panelsim_findings() {
    "$1" explain | sed -n '/^$/q; s/ .*//p'
}

# PROGRAM COMMAND PREVIOUS CURRENT: the words that may come. With none, bash offers file names.
_panelsim_words() {
    local value
    case $3 in
    --panel) _panelsim_panels "$1" ;;
    --allow) _panelsim_findings "$1" ;;
    --bus) "$1" panels | sed '1,/^Buses/d; s/^[^ ]*//; s/; *with//' ;;
    *)
        value=$("$1" "$2" --help | awk -v name="$3" '/^  -/ && $1 == name && /^  [^ ]+ [^ ]/ { print $2 }')
        if [[ $value =~ ^[a-z0-9|]+$ ]]; then
            echo "${value//|/ }"
        elif [ -n "$value" ]; then
            return
        elif [[ $4 == -* ]]; then
            echo --help
            "$1" "$2" --help | awk '/^  -/ { print $1 }'
        elif [[ $2 == demo || $2 == panels ]]; then
            _panelsim_panels "$1"
        elif [ "$2" = explain ]; then
            _panelsim_findings "$1"
        fi
        ;;
    esac
}

_panelsim() {
    local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local words word listed=
    COMPREPLY=()
    # Bash splits --panel=NAME at the sign.
    if [ "$current" = = ]; then
        current=
    elif [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
        return
    elif [ "$COMP_CWORD" -eq 1 ]; then
        words="--help --version $("$program" --help | sed -n '/^To begin/q; s/^  \([a-z]*\) .*/\1/p')"
    else
        words=$(_panelsim_words "$program" "${COMP_WORDS[1]}" "$previous" "$current" 2>/dev/null)
    fi
    if [[ $current == *,* ]]; then
        listed=${current%,*},
    fi
    for word in $(compgen -W "$words" -- "${current##*,}" | sort -u); do
        COMPREPLY+=("$listed$word")
    done
}

complete -o default -F _panelsim panelsim
