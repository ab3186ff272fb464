from kotowari._cli.main import main

main()
