package datafile_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"example.org/optstep/internal/datafile"
)

// workbook has a cover sheet, and then a table whose formats hide digits.
func workbook(t testing.TB) []byte {
	t.Helper()
	f := excelize.NewFile()
	style := func(code string) int {
		id, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	_, err := f.NewSheet("Run 1")
	err = errors.Join(err,
		f.SetSheetRow("Sheet1", "A1", &[]any{"Group", 4}),
		f.SetSheetRow("Run 1", "B3", &[]any{"day", "y,\n(V)", "clock", "stamp"}),
		f.SetSheetRow("Run 1", "B4", &[]any{45352, nil, 0.5, time.Date(2024, 3, 1, 23, 59, 59, 0, time.UTC)}),
		f.SetSheetRow("Run 1", "B6", &[]any{45353, -1234.5e-9, 1.25, time.Date(2024, 3, 2, 0, 0, 1, 0, time.UTC)}),
		f.SetCellDefault("Run 1", "C4", "0.30000000000000004"),
		f.SetCellStyle("Run 1", "B4", "B6", style("dd/mm/yyyy")),
		f.SetCellStyle("Run 1", "C4", "C6", style(`[Red]0.0 "days"`)),
		f.SetCellStyle("Run 1", "D4", "D6", style("[h]:mm")))
	var b bytes.Buffer
	if err := errors.Join(err, f.Write(&b)); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestAWorkbookIsReadFromItsFirstTable(t *testing.T) {
	o := datafile.Options{MaxRows: 10}
	table, err := datafile.ReadFile(workbook(t), o)
	if err != nil {
		t.Fatal(err)
	}
	const want = `["" "day" "y, (V)" "clock" "stamp"] [4 6] ["" "2024-03-01" "0.30000000000000004" "12:00:00" "2024-03-01 23:59:59"] ["" "2024-03-02" "-0.0000012345" "30:00:00" "2024-03-02 00:00:01"]`
	show := func(table *datafile.Table) string {
		return fmt.Sprintf("%q %v %q %q", table.Header, table.Lines, table.Row(0), table.Row(1))
	}
	if got := show(table); got != want || table.Sheet != "Run 1" {
		t.Errorf("sheet %s has\n%s, want\n%s", table.Sheet, got, want)
	}
	text, _ := datafile.Text(workbook(t), o)
	if table, err = datafile.Read(text, o); err != nil || show(table) != want {
		t.Errorf("its text, %q, is read otherwise: %v", text, err)
	}
}

// withSheet rewrites the XML of the sheet with the table.
func withSheet(t *testing.T, change func(string) string) []byte {
	t.Helper()
	return withPart(t, workbook(t), "sheet2.xml", change)
}

// withPart rewrites one file of a workbook's archive.
func withPart(t testing.TB, data []byte, name string, change func(string) string) []byte {
	t.Helper()
	r, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, part := range r.File {
		if !strings.HasSuffix(part.Name, name) {
			_ = w.Copy(part)
			continue
		}
		from, _ := part.Open()
		text, _ := io.ReadAll(from)
		to, _ := w.Create(part.Name)
		_, _ = io.WriteString(to, change(string(text)))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// FuzzWorkbook changes the XML inside the archive, since a changed archive only fails its checksum.
func FuzzWorkbook(f *testing.F) {
	data, parts := workbook(f), []string{"sheet2.xml", "styles.xml", "sharedStrings.xml", "workbook.xml", "workbook.xml.rels"}
	for i, name := range parts {
		withPart(f, data, name, func(xml string) string { f.Add(uint8(i), xml); return xml })
	}
	f.Fuzz(func(t *testing.T, part uint8, xml string) {
		changed, o := withPart(t, data, parts[int(part)%len(parts)], func(string) string { return xml }), datafile.Options{MaxRows: 10}
		table, err := datafile.ReadFile(changed, o)
		if err != nil {
			return
		}
		text, _ := datafile.Text(changed, o)
		if again, err := datafile.Read(text, o); err != nil || !reflect.DeepEqual(again, table) {
			t.Errorf("the table %+v is saved as %q, which is read as %+v, %v", table, text, again, err)
		}
	})
}

func TestASheetWithALongNameIsRead(t *testing.T) {
	const name = "Measurements of the pendulum: group 12"
	data := withPart(t, workbook(t), "workbook.xml", func(xml string) string { return strings.Replace(xml, "Run 1", name, 1) })
	if table, err := datafile.ReadFile(data, datafile.Options{MaxRows: 10}); err != nil || table.Sheet != name || table.Cell(0, 1) != "2024-03-01" {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestAFormulaWithNoStoredValueIsNotAGap(t *testing.T) {
	for value, want := range map[string]string{"<v></v>": `line 4: the formula "=C6*2" has no value`, "<v>7</v>": "<nil>"} {
		data := withSheet(t, func(xml string) string {
			return strings.Replace(xml, "<v>0.30000000000000004</v>", "<f>C6*2</f>"+value, 1)
		})
		table, err := datafile.ReadFile(data, datafile.Options{MaxRows: 10})
		if err == nil {
			_, err = table.Columns(2)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", value, err, want)
		}
	}
}

func TestWorkbooksThatAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"cut short":         {workbook(t)[:2000], "damaged"},
		"a sheet cut short": {withSheet(t, func(xml string) string { return strings.Split(xml, `<row r="6"`)[0] }), "damaged"},
		"padded":            {withSheet(t, func(xml string) string { return xml + strings.Repeat(" ", 17<<20) }), "unpacks to more than the limit"},
		"too many rows":     {workbook(t), "limit of 1 rows"},
		"the old format":    {[]byte("\xd0\xcf\x11\xe0\xa1\xb1"), ".xls workbook"},
	} {
		if _, err := datafile.ReadFile(c.data, datafile.Options{MaxRows: 1}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %s", name, err, c.want)
		}
	}
}
