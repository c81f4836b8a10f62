package figure_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"example.org/optstep/functions"
	"example.org/optstep/tui/figure"
)

// pdfText extracts what a PDF's pages show. Its font must map two-byte codes to the same Unicode values.
func pdfText(t *testing.T, file []byte) string {
	if !bytes.Contains(file, []byte("<0000> <FFFF> <0000>")) {
		t.Fatal("the font has no such map")
	}
	var text strings.Builder
	for _, stream := range bytes.Split(file, []byte("stream\n"))[1:] {
		inflated, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			continue
		}
		page, _ := io.ReadAll(inflated)
		for _, shown := range bytes.Split(page, []byte(" Td ("))[1:] {
			shown, _, _ = bytes.Cut(shown, []byte(") Tj"))
			shown = regexp.MustCompile(`\\([()\\])`).ReplaceAll(shown, []byte("$1"))
			codes := make([]uint16, len(shown)/2)
			_, _ = binary.Decode(shown, binary.BigEndian, codes)
			text.WriteString(string(utf16.Decode(codes)) + "\n")
		}
	}
	return text.String()
}

func TestAFigureHasItsTextAndItsConstruction(t *testing.T) {
	p, err := functions.Spec{Root: "θ^2 - durée", Let: []string{"durée=2"}, X0: "3"}.Problem()
	run := finished(t, "newton", p, err)
	for _, format := range []figure.Format{figure.PDF, figure.SVG} {
		var file bytes.Buffer
		if err := figure.Write(&file, format, run); err != nil {
			t.Fatal(err)
		}
		text := strings.ReplaceAll(file.String(), "</text>", "\n")
		if format == figure.PDF {
			text = pdfText(t, file.Bytes())
		}
		for _, want := range []string{"θ² - durée\n", "|x − x*|\n", "tangent\n"} {
			if !strings.Contains(text, want) {
				t.Errorf("the %s lacks %q", format, want)
			}
		}
	}
}
