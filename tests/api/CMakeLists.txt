criba_test(api)
