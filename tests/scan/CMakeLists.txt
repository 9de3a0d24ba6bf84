criba_test(scan)
