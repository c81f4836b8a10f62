package screen

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
)

func TestANumberIsNeverCutShort(t *testing.T) {
	for text, want := range map[string]string{"rate = 15.51": "rate = …", "is 1.234e-8 here": "is …", "a long sentence": "a long se…", "rate = 1.5": "rate = 1.5"} {
		a := New(10, 1, NewTheme(0, false, false))
		if a.Text(0, 0, Plain, text); strings.TrimSpace(ansi.Strip(a.String())) != want {
			t.Errorf("%q is drawn as %q, want %q", text, a.String(), want)
		}
	}
}
