criba_test(syntax)
