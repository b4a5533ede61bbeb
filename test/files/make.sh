#!/usr/bin/env bash
# Makes the files in this folder. It needs Debian's ffmpeg, libheif-examples, libavif-bin, msitools and LibreOffice.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

picture=(-f lavfi -i color=red:size=64x48:rate=5:duration=0.4)
sound=(-f lavfi -i sine=duration=0.1:sample_rate=16000)
make() { ffmpeg -v error -y "$@"; }

for type in png jpg gif webp bmp; do make "${picture[@]}" -frames:v 1 "picture.$type"; done
make "${picture[@]}" -f apng animated.png
heif-enc picture.png -o picture.heic >/dev/null
avifenc picture.png picture.avif >/dev/null

for type in m4a opus mp3 wav; do make "${sound[@]}" "sound.$type"; done
make "${sound[@]}" sound.webm
# As Android records it: with no brand that says audio.
make "${sound[@]}" -f mp4 -brand mp42 android.m4a
for type in mp4 webm; do make "${picture[@]}" "${sound[@]}" "video.$type"; done

printf 'name,age\nAnn,30\n' >"$scratch/sheet.csv"
printf 'A letter.\n' >"$scratch/letter.txt"
office() { soffice "-env:UserInstallation=file://$scratch/profile" --headless --convert-to "$1" "$scratch/$2" >/dev/null; }
for type in xls xlsx; do office "$type" sheet.csv; done
for type in doc docx; do office "$type" letter.txt; done

# An installer lies in the same container as .xls and .doc, and may hold a spreadsheet.
rm -f installer.msi
msibuild installer.msi -s Setup Nobody 'Intel;1033' '{3F2B8C1E-9A4D-4C7E-8B1A-5D6E7F809A1B}'
msibuild installer.msi -a Workbook sheet.xls
