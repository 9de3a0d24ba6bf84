criba_script_test(layout includes_test.py)
