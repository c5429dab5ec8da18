package solverfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// parseCPLEX reads CPLEX's XML.
func parseCPLEX(f *solverFile, data []byte) error {
	in := xml.NewDecoder(bytes.NewReader(data))
	in.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // already UTF-8
	solutions := 0
	for {
		token, err := in.Token()
		line, _ := in.InputPos()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return f.errorf(line, "%w: write the file again", err)
		}
		element, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		attr := map[string]string{}
		for _, a := range element.Attr {
			attr[a.Name.Local] = a.Value
		}
		switch name := element.Name.Local; {
		case name == "CPLEXSolution":
			solutions++
			if solutions > 1 {
				err = f.errorf(line, "a second solution starts here: write one to a file")
			}
		case solutions == 0 && name != "CPLEXSolutions":
			err = fmt.Errorf("%s:%d: %w: it is XML, but not a CPLEXSolution", f.name, line, source.ErrUnknownFormat)
		case name == "header":
			err = f.setStatus(line, attr["solutionStatusString"])
			if objective := attr["objectiveValue"]; objective != "" && err == nil {
				err = f.setObjective(line, objective)
			}
		case name == "variable":
			err = f.add(&f.columns, line, attr["name"], attr["value"])
		case name == "constraint" && attr["dual"] != "":
			err = f.add(&f.duals, line, attr["name"], attr["dual"])
		}
		if err != nil {
			return err
		}
	}
}
