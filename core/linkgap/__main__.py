from linkgap.cli.main import run

run()
