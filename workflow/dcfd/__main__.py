from dcfd.cli import main

main()
