package solverfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// cplexSolution is one of the solutions in a file.
type cplexSolution struct {
	solverFile
	incumbent bool
}

// parseCPLEX reads CPLEX's XML: one solution, or a pool, of which the incumbent counts.
func parseCPLEX(f *solverFile, data []byte) error {
	in := xml.NewDecoder(bytes.NewReader(data))
	in.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // already UTF-8
	var current, chosen *cplexSolution
	solutions, incumbents := 0, 0
	for {
		token, err := in.Token()
		line, _ := in.InputPos()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return f.errorf(line, "%w: write the file again", err)
		}
		element, ok := token.(xml.StartElement)
		switch name := element.Name.Local; {
		case !ok || name == "CPLEXSolutions":
		case name == "CPLEXSolution":
			solutions++
			current = &cplexSolution{solverFile: *f}
		case current == nil:
			err = fmt.Errorf("%s:%d: %w: it is XML, but not a CPLEXSolution", f.name, line, source.ErrUnknownFormat)
		default:
			err = current.read(line, element)
		}
		if err != nil {
			return err
		}
		if current != nil && current.incumbent && current != chosen {
			incumbents++
			chosen = current
		}
	}
	switch {
	case solutions == 0:
		return nil
	case solutions == 1:
		chosen = current
	case incumbents != 1:
		return fmt.Errorf("%s: it has %d solutions, and %d are marked as the incumbent: write one to a file", f.name, solutions, incumbents)
	default:
		f.log.Note(f.name, "it is a pool of %d solutions, and only the incumbent is checked", solutions)
	}
	*f = chosen.solverFile
	f.sparse = true // some write levels leave out zeros
	return nil
}

func (s *cplexSolution) read(line int, element xml.StartElement) error {
	attr := map[string]string{}
	for _, a := range element.Attr {
		attr[a.Name.Local] = a.Value
	}
	position := 0
	if index, err := strconv.Atoi(attr["index"]); err == nil {
		position = max(index+1, 0)
	}
	switch name := element.Name.Local; {
	case name == "header":
		s.incumbent = attr["solutionName"] == "incumbent" || attr["solutionIndex"] == "-1"
		if err := s.setStatus(line, attr["solutionStatusString"]); err != nil {
			return err
		}
		if objective := attr["objectiveValue"]; objective != "" {
			return s.setObjective(line, objective)
		}
	case name == "variable":
		return s.addAt(&s.columns, line, position, attr["name"], attr["value"])
	case name == "constraint" && attr["dual"] != "":
		return s.addAt(&s.duals, line, position, attr["name"], attr["dual"])
	}
	return nil
}
