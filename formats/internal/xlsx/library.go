package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/thedatashed/xlsxreader"
)

// storedValues returns the library's value for each cell of the survey.
func (w *workbook) storedValues(ctx context.Context, s *survey) ([]string, error) {
	archive, err := w.libraryArchive(s)
	if err != nil {
		return nil, err
	}
	book, err := xlsxreader.NewReader(archive)
	if err != nil {
		return nil, damaged(err)
	}
	values := make([]string, 0, len(s.cells))
	// The library's goroutine ends only when every row is taken, so the loop has no exit.
	for row := range book.ReadRows(book.Sheets[0]) {
		err = cmp.Or(err, row.Error)
		for _, c := range row.Cells {
			values = append(values, c.Value)
		}
	}
	if err != nil {
		return nil, damaged(err)
	}
	if len(values) != len(s.cells) {
		return nil, damaged(errors.New("some cells cannot be read"))
	}
	return values, ctx.Err()
}

// libraryArchive packs the surveyed sheet alone, so that the library reads nothing unchecked.
// It has no styles, which turns off the library's dates: they ignore the 1904 calendar.
func (w *workbook) libraryArchive(s *survey) ([]byte, error) {
	parts := map[string][]byte{
		"xl/workbook.xml":            []byte(`<workbook><sheets><sheet name="sheet"/></sheets></workbook>`),
		"xl/_rels/workbook.xml.rels": []byte(`<Relationships><Relationship Target="sheet.xml"/></Relationships>`),
		"xl/styles.xml":              []byte(`<styleSheet/>`),
		"xl/sharedStrings.xml":       w.plainStrings,
		"xl/sheet.xml":               s.plain,
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err != nil {
			return nil, err
		}
		_, err = part.Write(content)
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
