format:
  line_width: 100
lint:
  # Left out: one layout for continued lines, and upper case for variables that only we set.
  disabled_codes: [C0307, C0103]
