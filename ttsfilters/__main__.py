from ttsfilters.commands.main import main

main()
