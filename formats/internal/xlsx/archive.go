package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// What things take, in steps of a source.Budget. XML is parsed twice.
const (
	byteSteps      = 5    // an unzipped byte
	tagSteps       = 60   // a start tag or an end tag
	attributeSteps = 40   // an attribute
	partSteps      = 5000 // a file of the archive, or a survey of one
	placeSteps     = 20   // a place in the rows, even a blank one
)

// workbook is an open .xlsx file.
type workbook struct {
	reader *source.Reader
	note   func(format string, args ...any)

	file        *excelize.File
	tabs        []tab
	stringSizes []int64 // the bytes of each shared string
}

// tab is an entry in a workbook's list of sheets.
type tab struct {
	name   string
	part   string // its file in the archive
	hidden bool
}

func (w *workbook) open(data []byte) error {
	size, err := w.payForArchive(data)
	if err != nil {
		return err
	}
	// The library writes a temporary file for a part above the second limit, so none may be.
	limit := size + 1
	w.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damaged(err)
	}
	err = w.listTabs()
	if err != nil {
		return damaged(err)
	}
	return w.measureStrings()
}

func notXLSX(what string) error {
	return fmt.Errorf("%w: %s: save the sheet as .xlsx or CSV", source.ErrUnknownFormat, what)
}

// payForArchive pays for all that the library may unzip and parse, and returns its size.
func (w *workbook) payForArchive(data []byte) (int64, error) {
	if bytes.HasPrefix(data, []byte(oleMagic)) {
		return 0, notXLSX("it is an old Office file, such as .xls, or has a password")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return 0, damaged(err)
	}
	var size int64
	names := map[string]bool{}
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if names[name] {
			return 0, damaged(fmt.Errorf("it holds %q twice", name))
		}
		names[name] = true
		// Package zip fails if a part is longer than it says.
		if part.UncompressedSize64 > uint64(w.reader.MaxBytes()-size) {
			return 0, fmt.Errorf("unzipped, it is larger than the limit of %d bytes: %s", w.reader.MaxBytes(), source.RaiseLimit)
		}
		size += int64(part.UncompressedSize64)
	}
	switch {
	case names["content.xml"] && names["mimetype"]:
		return 0, notXLSX("it is an OpenDocument file, such as .ods")
	case !names["xl/workbook.xml"]:
		return 0, notXLSX("it is an archive, but has no xl/workbook.xml")
	}
	steps := size*byteSteps + int64(len(names))*partSteps
	err = w.reader.Budget.Spend(1, steps, "its unzipped bytes")
	if err != nil {
		return 0, err
	}
	return size, w.payForMarkup(archive)
}

func (w *workbook) payForMarkup(archive *zip.Reader) error {
	var steps, sheets, longestLinks int64
	for _, part := range archive.File {
		text, err := unzip(part)
		if err != nil {
			return damaged(err)
		}
		steps += count(text, "<")*tagSteps + count(text, "=")*attributeSteps
		for _, end := range " \t\r\n/>" {
			sheets += count(text, "<sheet"+string(end)) + count(text, ":sheet"+string(end))
		}
		if strings.HasSuffix(part.Name, ".rels") {
			longestLinks = max(longestLinks, int64(len(text)))
		}
	}
	err := w.reader.Budget.Spend(1, steps, "its cells and styles")
	if err != nil {
		return err
	}
	// The library searches all the links for each sheet.
	return w.reader.Budget.Spend(sheets, longestLinks, "its sheets")
}

func count(text []byte, mark string) int64 { return int64(bytes.Count(text, []byte(mark))) }

func unzip(part *zip.File) ([]byte, error) {
	in, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer in.Close()
	text := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = text.ReadFrom(in)
	return text.Bytes(), err
}

// part returns a file of the archive as the library holds it, or nil.
func (w *workbook) part(name string) []byte {
	stored, _ := w.file.Pkg.Load(name)
	data, _ := stored.([]byte)
	return data
}

func (w *workbook) listTabs() error {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	err := xml.Unmarshal(w.part("xl/_rels/workbook.xml.rels"), &links)
	if err != nil {
		return err
	}
	parts := map[string]string{}
	for _, link := range links.Relationship {
		target := strings.ReplaceAll(link.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		parts[link.ID] = path.Clean(target)[1:]
	}
	for _, sheet := range w.file.WorkBook.Sheets.Sheet {
		hidden := sheet.State == "hidden" || sheet.State == "veryHidden"
		w.tabs = append(w.tabs, tab{name: sheet.Name, part: parts[sheet.ID], hidden: hidden})
	}
	return nil
}

// measureStrings sets stringSizes. The library copies a shared string for each cell that
// uses it, so each use is paid for.
func (w *workbook) measureStrings() error {
	data := w.part("xl/sharedStrings.xml")
	if len(data) == 0 {
		return nil
	}
	var table struct {
		Items []struct {
			XML []byte `xml:",innerxml"`
		} `xml:"si"`
	}
	err := xml.Unmarshal(data, &table)
	if err != nil {
		return damaged(err)
	}
	for _, item := range table.Items {
		w.stringSizes = append(w.stringSizes, int64(len(item.XML)))
	}
	return nil
}

// dropOtherSheets makes sure that the library can read no cells but those of one part.
func (w *workbook) dropOtherSheets(keep string) {
	for key := range w.file.Pkg.Range {
		name, _ := key.(string)
		if name != keep && name != "xl/sharedStrings.xml" && !strings.HasSuffix(name, ".rels") && name != "[Content_Types].xml" {
			w.file.Pkg.Delete(name)
		}
	}
}
