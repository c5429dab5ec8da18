module github.com/dualgap/dualgap

go 1.26.0

require (
	golang.org/x/text v0.44.0
	gopkg.in/yaml.v3 v3.0.1
)

require gonum.org/v1/gonum v0.17.0
