# shellcheck shell=bash disable=SC2154
# The licences that go with a build. It is sourced after common.sh.

# write_licences FOLDER ARGS...: ours, the tables', and those of every crate that `cargo tree ARGS...` finds.
write_licences() {
    local folder=$1
    shift
    cp "$root"/LICENSE-* "$folder"
    {
        cat "$root/data/README.md"
        printf '\n# Crates\n\n'
        cargo tree --locked --edges normal,no-proc-macro --prefix none --format '{p}|{l}|{r}' "$@" |
            sed 's/ (\*)$//' | grep -v -e '^retrocel' -e '^$' | sort -u | describe_crates
    } > "$folder/THIRD-PARTY.txt"
}

# check_table_credits PATH: fails unless this folder or archive, as it would be published, holds the
# notice of DSVEdit and a credit for each table that is built in.
check_table_credits() {
    local text file wanted=("Copyright (c) 2016-2017 LagoLunatic" "Permission is hereby granted")
    text=$(find "$1" -type f | while read -r file; do
        case $file in
            *.tar.gz | *.tgz) tar --extract --to-stdout --wildcards --file "$file" '*/THIRD-PARTY.txt' ;;
            *.crate) tar --extract --to-stdout --wildcards --file "$file" '*/data/README.md' ;;
            *.zip) install_packages unzip >&2 && unzip -p "$file" '*/THIRD-PARTY.txt' ;;
            */THIRD-PARTY.txt) cat "$file" ;;
        esac
    done | sed '/^# Crates$/,$d')
    for file in "$root"/data/*.tsv; do wanted+=("${file##*/}"); done
    for file in "${wanted[@]}"; do
        [[ $text == *"$file"* ]] || fail "the credits in $1 lack \"$file\""
    done
}

describe_crates() {
    local package licence home crate number source file sum
    local -A numbers=()
    local texts=()
    echo "This build holds Rust's standard library (MIT OR Apache-2.0, The Rust Project Developers) and these"
    echo "crates. The numbers refer to the texts below. A crate that ships no text has its authors named."
    echo
    while IFS='|' read -r package licence home; do
        read -r crate number _ <<< "$package"
        source=$(echo "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-${number#v}")
        [[ -d $source ]] || fail "the source of $package is not unpacked"
        printf '%s: %s, %s' "$package" "$licence" "$home"
        sum=
        while read -r file; do
            sum=$(tr -d '[:space:]' < "$file" | md5sum)
            if [[ -z ${numbers[$sum]:-} ]]; then
                texts+=("$file")
                numbers[$sum]=${#texts[@]}
            fi
            printf ' [%d]' "${numbers[$sum]}"
        done < <(find "$source" -maxdepth 2 -type f -regextype egrep \
            -iregex '.*/((un)?licen[cs]e|copying|notice|copyright)[^/]*|.*/fonts/.*\.txt' -not -name '*.rs' | sort)
        [[ -n $sum ]] || sed -n '/^authors = \[/,/\]$/{p;/\]$/q}' "$source/Cargo.toml" | tr -s '\n ' ' ' | sed 's/^/; /'
        echo
    done
    for file in "${texts[@]}"; do
        printf '\n======== [%d] ========\n\n' "${numbers[$(tr -d '[:space:]' < "$file" | md5sum)]}"
        cat "$file"
    done
}
