package datafile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

var errDamaged = errors.New("the workbook is damaged: open it in a spreadsheet and save it again, or save it as CSV")

// unpackLimit is the most bytes that a workbook may unpack to. A row of five numbers takes about 250 bytes of XML.
func unpackLimit(maxRows int) int64 { return 16<<20 + 256*int64(maxRows) }

// survey is what a first pass over a workbook's XML keeps.
type survey struct {
	maxRows int
	spare   int // how many more elements other than cells Excelize may keep in memory
	// uncomputed has the first cells, as in B4 and of any sheet, whose formula has no stored value. Libraries write those, and Excelize reads them as empty.
	uncomputed map[string]bool
}

// checkArchive refuses a workbook that is damaged or too large, without holding it in memory.
// Excelize stops silently at a wrong checksum or at broken XML, which would lose rows.
func (s *survey) checkArchive(data []byte) error {
	const (
		small    = 16 << 20
		maxRatio = 100 // a sheet of measurements packs by a factor of 5 to 30
	)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errDamaged
	}
	limit := uint64(min(unpackLimit(s.maxRows), small+maxRatio*int64(len(data))))
	total, isWorkbook := uint64(0), false
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, limit+1); total > limit { // package zip holds each part to its stated size
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MB: save the table alone, as CSV", limit>>20)
		}
		isWorkbook = isWorkbook || strings.EqualFold(path.Base(strings.ReplaceAll(part.Name, `\`, "/")), "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("it is an archive, and not an .xlsx workbook: save the table as .xlsx or CSV")
	}
	s.spare, s.uncomputed = 2*s.maxRows+500_000, map[string]bool{} // a shared string has two elements
	for _, part := range archive.File {
		if extension := strings.ToLower(path.Ext(part.Name)); extension == ".xml" && path.Base(part.Name) != "calcChain.xml" || extension == ".rels" {
			if err := s.checkPart(part); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *survey) checkPart(part *zip.File) error {
	const maxDepth, maxUncomputed = 100, 1000
	r, err := part.Open()
	if err != nil {
		return errDamaged
	}
	defer r.Close()
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var cell cellScanner
	for depth, rows, isSheet := 0, 0, false; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil || depth > maxDepth {
			return errDamaged
		}
		if isSheet && cell.endsUncomputed(token) && len(s.uncomputed) < maxUncomputed {
			s.uncomputed[cell.name] = true
		}
		switch element := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			depth++
			if depth == 1 {
				isSheet = element.Name.Local == "worksheet" || strings.HasPrefix(part.Name, "xl/charts/")
			}
			if !isSheet {
				s.spare--
			} else if element.Name.Local == "row" {
				rows++
			}
			if rows > max(s.maxRows+sampleSize, 1<<20) { // a sheet may list all its empty rows
				return tooMany(s.maxRows)
			}
			if s.spare < 0 {
				return errors.New("the workbook holds too much besides its table: save the table alone, as CSV")
			}
		}
	}
}

// cellScanner follows the cells of a sheet through its tokens.
type cellScanner struct {
	name, inside                 string
	hasFormula, hasValue, isText bool
}

// endsUncomputed reports the end of a cell that has a formula and no value. A formula of text may have an empty one.
func (c *cellScanner) endsUncomputed(token xml.Token) bool {
	switch element := token.(type) {
	case xml.StartElement:
		if element.Name.Local == "c" {
			*c = cellScanner{}
			for _, attribute := range element.Attr {
				if attribute.Name.Local == "r" {
					c.name = attribute.Value
				}
				c.isText = c.isText || attribute.Name.Local == "t" && attribute.Value == "str"
			}
		}
		c.inside, c.hasFormula = element.Name.Local, c.hasFormula || element.Name.Local == "f"
	case xml.CharData:
		c.hasValue = c.hasValue || c.inside == "v"
	case xml.EndElement:
		c.inside = ""
		return element.Name.Local == "c" && c.hasFormula && !c.hasValue && !c.isText
	}
	return false
}
