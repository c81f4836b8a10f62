package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/internal/text/textfile"
)

// readWorkbook reads the first visible sheet with a table, and gives it as text too.
// A cover sheet with a number or two on it is taken only if there is nothing better.
func readWorkbook(data []byte, o Options) (t *Table, text string, err error) {
	book := workbook{survey: survey{maxRows: o.MaxRows}}
	if err := book.checkArchive(data); err != nil {
		return nil, "", err
	}
	defer func() {
		if recover() != nil { // Excelize trusts some indexes in the file
			t, text, err = nil, "", errDamaged
		}
	}()
	names, err := book.open(data)
	if err != nil {
		return nil, "", errDamaged
	}
	defer book.Close()
	for i, key := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(key); !visible {
			continue
		}
		sheet := names[i]
		sheetText, err := book.text(key, sheet)
		if err != nil {
			return nil, "", err
		}
		found, err := Read(sheetText, o)
		if errors.Is(err, errNoNumbers) || errors.Is(err, errNoWords) || errors.Is(err, errNoRows) {
			continue
		} else if err != nil {
			return nil, sheetText, fmt.Errorf("sheet %.40s: %w", sheet, err)
		}
		if matches(found.Header, o.Names) > 0 || len(found.Lines) > 1 && (o.Words || len(shapeOf(found.Row(1)).columns(value)) > 1) {
			return found, sheetText, nil
		}
		if t == nil {
			t, text = found, sheetText
		}
	}
	if t == nil {
		return nil, "", errors.New("no sheet of the workbook has a table")
	}
	return t, text, nil
}

type workbook struct {
	*excelize.File
	survey
	hasTimes, from1904 bool
}

// open returns the names of the sheets. Excelize reads no sheet whose name Excel would refuse, as other programs'
// long names are. Then the workbook is opened again with its sheets numbered.
func (w *workbook) open(data []byte) (names []string, err error) {
	limit := unpackLimit(w.maxRows)
	options := excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit} // so no temporary files
	if w.File, err = excelize.OpenReader(bytes.NewReader(data), options); err != nil {
		return nil, err
	}
	names = w.GetSheetList()
	if slices.ContainsFunc(names, func(name string) bool { _, err := w.GetSheetVisible(name); return err != nil }) {
		for i := range names {
			w.WorkBook.Sheets.Sheet[i].Name = strconv.Itoa(i)
		}
		renamed, err := w.WriteToBuffer()
		if err = errors.Join(err, w.Close()); err == nil {
			w.File, err = excelize.OpenReader(renamed, options)
		}
		if err != nil {
			return nil, err
		}
	}
	w.hasTimes = markTimes(w.File)
	if properties, err := w.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		w.from1904 = *properties.Date1904
	}
	return names, nil
}

// text writes a sheet with tabs between its cells. Numbers keep all their digits, whatever their format shows.
func (w *workbook) text(key, sheet string) (string, error) {
	stored, err := w.Rows(key)
	if err != nil {
		return "", errDamaged
	}
	defer stored.Close()
	formatted, err := w.Rows(key)
	if err != nil {
		return "", errDamaged
	}
	defer formatted.Close()
	var text strings.Builder
	for line, rows, size := 1, 0, 0; stored.Next(); line++ {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil && w.hasTimes && formatted.Next() {
			err = w.writeTimes(cells, formatted)
		}
		if err != nil {
			return "", errDamaged
		}
		for i, cell := range cells {
			if i > 0 {
				text.WriteByte('\t')
			}
			if cell == "" && len(w.uncomputed) > 0 {
				cell = w.uncomputedFormula(key, i+1, line)
			}
			text.WriteString(quoted(cell))
		}
		text.WriteByte('\n')
		rows, size = rows+min(len(cells), 1), size+len(cells)
		switch {
		case rows > w.maxRows+sampleSize:
			return "", tooMany(w.maxRows)
		case int64(text.Len()+16*size) > unpackLimit(w.maxRows): // 16 bytes hold a cell, even an empty one
			return "", fmt.Errorf("sheet %.40s is larger than the limit of %d MB: save the table alone, as CSV", sheet, unpackLimit(w.maxRows)>>20)
		}
	}
	if stored.Error() != nil {
		return "", errDamaged
	}
	return textfile.Tidy(text.String() + sheetComment + strings.Join(strings.Fields(sheet), " ") + "\n"), nil
}

// uncomputedFormula gives the formula of a cell that has no value, so that it is refused rather than taken for a gap.
func (w *workbook) uncomputedFormula(sheet string, column, row int) string {
	if name, _ := excelize.CoordinatesToCellName(column, row); w.uncomputed[name] {
		if formula, _ := w.GetCellFormula(sheet, name); formula != "" {
			return "=" + strings.TrimPrefix(formula, "=")
		}
	}
	return ""
}

// sheetComment begins the last line of a sheet's text, where it does not change the numbers of the rows.
const sheetComment = "# sheet: "

func sheetOf(text string) string {
	text = strings.TrimSuffix(text, "\n")
	if name, found := strings.CutPrefix(text[strings.LastIndexByte(text, '\n')+1:], sheetComment); found {
		return name
	}
	return ""
}

// quoted keeps a cell in one piece and on one line.
func quoted(cell string) string {
	if !strings.ContainsAny(cell, "\t\r\n\",;|") {
		return cell
	}
	return `"` + strings.ReplaceAll(strings.Join(strings.Fields(cell), " "), `"`, `""`) + `"`
}

// Built-in number formats.
const (
	generalFormat   = 0
	dateFormat      = 14 // mm-dd-yy
	timestampFormat = 22 // m/d/yy hh:mm
	clockFormat     = 46 // [h]:mm:ss
)

// markTimes reduces every number format to one of four, and reports whether any is a date or a time.
// Such a cell is stored as a number, and Excelize's stream of rows reveals its style only through its formatted text.
func markTimes(file *excelize.File) (found bool) {
	if file.Styles == nil || file.Styles.CellXfs == nil {
		return false
	}
	codes := map[int]string{}
	if file.Styles.NumFmts != nil {
		for _, format := range file.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
		file.Styles.NumFmts = nil
	}
	for _, style := range file.Styles.CellXfs.Xf {
		if id := style.NumFmtID; id != nil {
			*id = basicFormat(*id, codes[*id])
			found = found || *id != generalFormat
		}
	}
	return found
}

var literalPattern = pattern.Lazy(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general|am/pm`)

func basicFormat(id int, code string) int {
	letters := literalPattern().ReplaceAllString(strings.ToLower(code), "")
	hasDate, hasClock := strings.ContainsAny(letters, "dy"), strings.ContainsAny(letters, "hs")
	if code == "" {
		hasDate = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
		hasClock = id >= 18 && id <= 22 || id >= 32 && id <= 35 || id >= 45 && id <= 47
	}
	switch {
	case hasDate && hasClock:
		return timestampFormat
	case hasDate:
		return dateFormat
	case hasClock:
		return clockFormat
	}
	return generalFormat
}

// writeTimes replaces the numbers in a row that stand for dates and times.
func (w *workbook) writeTimes(cells []string, formatted *excelize.Rows) error {
	shown, err := formatted.Columns()
	for i, text := range shown[:min(len(shown), len(cells))] {
		days, notNumber := strconv.ParseFloat(cells[i], 64)
		hasDate, hasClock := strings.Count(text, "-") == 2 && !isNumber(text) || strings.Contains(text, "/"), strings.Contains(text, ":")
		if notNumber != nil || !hasDate && !hasClock {
			continue
		}
		whole, fraction := math.Modf(days)
		elapsed := time.Duration(math.Round(fraction*secondsInDay*1000)) * time.Millisecond
		day, _ := excelize.ExcelDateToTime(whole, w.from1904) // it fails below 0, where no date is shown
		switch {
		case !hasDate:
			cells[i] = fmt.Sprint(24*int(whole)+int(elapsed.Hours()), time.Time{}.Add(elapsed).Format(":04:05.999"))
		case hasClock || elapsed > 0:
			cells[i] = day.Add(elapsed).Format("2006-01-02 15:04:05.999")
		default:
			cells[i] = day.Format(time.DateOnly)
		}
	}
	return err
}
