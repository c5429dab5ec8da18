package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// kind is what a cell holds.
type kind uint8

const (
	text kind = iota
	number
	boolean
	failure // an error value, such as #DIV/0!
	unsaved // a formula with no saved result
)

// cell is a cell that is not blank. Rows and columns count from 1.
type cell struct {
	row, column, style int32
	kind               kind
}

// survey is what the library's rows do not say about a sheet.
type survey struct {
	tab
	cells                     []cell   // in reading order
	merged                    []string // ranges, such as A1:C1
	hiddenRows, hiddenColumns bool
	formulas                  bool
	plain                     []byte // the XML, as the library gets it
}

// surveyor walks through the XML of a sheet.
type surveyor struct {
	survey
	book *workbook

	data                            []byte // the XML
	copied                          int64  // how much of data is in plain
	cellStart, tokenStart, tokenEnd int64  // places in data
	ownText                         []byte // the text of the cell's t elements
	inText, inPhonetic              bool
	irregular                       bool // the cell has more than one text, or markup that splits one

	at                               cell   // the latest row and cell
	cellType                         string // its attribute t
	value                            []byte
	inCell, inValue                  bool
	hasValue, hasFormula, hasOwnText bool
}

func (w *workbook) survey(ctx context.Context, t tab) (*survey, error) {
	data := w.part(t.part)
	if len(data) == 0 {
		return nil, damaged(errors.New("the sheet is missing"))
	}
	// Many tabs may name one part.
	err := w.reader.Budget.Spend(1, partSteps+int64(len(data))*byteSteps, "its sheets")
	if err != nil {
		return nil, err
	}
	s := &surveyor{survey: survey{tab: t}, book: w, data: data}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for ctx.Err() == nil {
		s.tokenStart = decoder.InputOffset()
		token, err := decoder.Token()
		s.tokenEnd = decoder.InputOffset()
		if errors.Is(err, io.EOF) {
			s.plain = append(s.plain, data[s.copied:]...)
			return &s.survey, nil
		}
		if err == nil {
			err = s.enter(token)
		}
		if err != nil {
			return nil, damaged(err)
		}
		end, isEnd := token.(xml.EndElement)
		if isEnd && end.Name.Local == "c" {
			err = s.endCell()
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

func attribute(e xml.StartElement, name string) string {
	value := ""
	for _, a := range e.Attr {
		if a.Name.Local == name {
			value = a.Value
		}
	}
	return value
}

func isHidden(e xml.StartElement) bool {
	hidden := attribute(e, "hidden")
	return hidden == "1" || hidden == "true"
}

func (s *surveyor) enter(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		return s.start(token)
	case xml.EndElement:
		s.inValue = false
		s.inText = false
		s.inPhonetic = s.inPhonetic && token.Name.Local != "rPh"
	case xml.CharData:
		if s.inValue {
			s.irregular = s.irregular || len(s.value) > 0 || len(token) == 0
			s.value = append(s.value, token...)
		}
		if s.inText && !s.inPhonetic {
			s.irregular = s.irregular || len(s.ownText) > 0 || len(token) == 0
			s.ownText = append(s.ownText, token...)
		}
	default:
		s.irregular = true
	}
	return nil
}

func (s *surveyor) start(e xml.StartElement) error {
	if s.inValue || s.inText {
		return errors.New("a value holds markup")
	}
	switch e.Name.Local {
	case "row":
		return s.startRow(e)
	case "c":
		return s.startCell(e)
	case "v":
		if s.inCell && s.hasValue {
			return errors.New("a cell has two values")
		}
		s.inValue = s.inCell
		s.hasValue = true
	case "f":
		s.hasFormula = true
	case "t":
		s.irregular = s.irregular || s.hasOwnText
		s.hasOwnText = true
		s.inText = s.inCell
	case "rPh":
		s.irregular = true
		s.inPhonetic = true
	case "col":
		s.hiddenColumns = s.hiddenColumns || isHidden(e)
	case "mergeCell":
		s.merged = append(s.merged, attribute(e, "ref"))
	}
	return nil
}

func (s *surveyor) startRow(e xml.StartElement) error {
	row := int(s.at.row) + 1
	if given := attribute(e, "r"); given != "" {
		row, _ = strconv.Atoi(given) // a failure is out of range
	}
	if s.inCell || row <= int(s.at.row) || row > mostRows {
		return errMisplaced
	}
	s.at = cell{row: int32(row)} //nolint:gosec // it is in range
	s.hiddenRows = s.hiddenRows || isHidden(e)
	return nil
}

func (s *surveyor) startCell(e xml.StartElement) error {
	column := int(s.at.column) + 1
	if name := attribute(e, "r"); name != "" {
		x, y, err := coordinates(name)
		if err != nil || y != int(s.at.row) {
			return errMisplaced
		}
		column = x
	}
	if s.inCell || s.at.row == 0 || column <= int(s.at.column) || column > mostColumns {
		return errMisplaced
	}
	style, err := strconv.ParseInt(cmp.Or(attribute(e, "s"), "0"), 10, 32)
	if err != nil {
		return err
	}
	s.at = cell{row: s.at.row, column: int32(column), style: int32(style)}
	s.cellType = attribute(e, "t")
	s.value = s.value[:0]
	s.ownText = s.ownText[:0]
	s.cellStart = s.tokenStart
	s.irregular = false
	s.inCell = true
	s.hasValue, s.hasFormula, s.hasOwnText = false, false, false
	return nil
}

func (s *surveyor) endCell() error {
	s.inCell = false
	s.formulas = s.formulas || s.hasFormula
	switch {
	case s.hasFormula && !s.hasResult():
		s.at.kind = unsaved
	case len(s.value) == 0 && !s.hasOwnText:
		s.replaceCell("")
		return nil
	case s.cellType == "" || s.cellType == "n":
		s.at.kind = number
	case s.cellType == "b":
		s.at.kind = boolean
	case s.cellType == "e":
		s.at.kind = failure
	}
	s.cells = append(s.cells, s.at)
	s.simplifyCell()
	if s.cellType != "s" || s.at.kind == unsaved {
		return nil
	}
	// A negative index would make the library panic, in a goroutine of its own.
	index, err := strconv.Atoi(strings.TrimSpace(string(s.value)))
	if err != nil || index < 0 || index >= len(s.book.stringSizes) {
		return damaged(fmt.Errorf("the text of cell %s is missing", s.at))
	}
	return s.book.reader.Budget.Spend(s.book.stringSizes[index], byteSteps, "its repeated texts")
}

// hasResult reports whether the result of the latest formula was saved. A program that
// cannot calculate saves none, or saves 0 and asks for a calculation on opening.
func (s *surveyor) hasResult() bool {
	if string(s.value) == "0" && s.book.settings.Calculation.OnLoad {
		return false
	}
	return len(s.value) > 0 || s.hasValue && s.cellType == "str"
}
