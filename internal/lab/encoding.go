package lab

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// toUTF8 undoes what editors do: byte-order marks, UTF-16, Windows-1252, and CR or CRLF line ends.
func toUTF8(data []byte) ([]byte, error) {
	unmarked := unicode.UTF8
	switch {
	case len(data) > 1 && data[0] != 0 && data[1] == 0: // a TOML file opens with an ASCII character
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		unmarked = charmap.Windows1252
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data)
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	return bytes.TrimRight(bytes.TrimLeft(text, "\ufeff"), "\x1a"), err
}
