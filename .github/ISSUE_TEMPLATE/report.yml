name: Report on a game
description: Something is missing, looks wrong or fails. A report that everything works is welcome too.
body:
  - type: markdown
    attributes:
      value: Please do not attach a game's files or art.
  - type: textarea
    id: what
    attributes:
      label: What happened?
      description: >-
        Say what you did, what you saw and what you expected.
        In the viewer, "Copy command line" gives a command that shows the same item and tick.
    validations:
      required: true
  - type: textarea
    id: check
    attributes:
      label: The output of retrocel check
      description: >-
        Run `retrocel check YOUR_GAME`, and paste everything that it prints.
        If no game is involved, run `retrocel check` alone.
        The output holds no game data, but an error may show the path that you gave.
      render: text
    validations:
      required: true
  - type: input
    id: game
    attributes:
      label: Which release of the game is it?
      placeholder: Dawn of Sorrow, European cartridge, unmodified
  - type: input
    id: system
    attributes:
      label: Where did you run retrocel?
      placeholder: Windows 11, Firefox on Android, Godot 4.6 on Linux
