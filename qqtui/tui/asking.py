from qqtui.tui.screens.asking import output_text as output_text
