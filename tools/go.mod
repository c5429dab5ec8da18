module github.com/dualgap/dualgap/tools

go 1.26.0

require github.com/dualgap/dualgap v0.0.0

replace github.com/dualgap/dualgap => ../
