"""Uses ShieldLab from outside, as it is handed out, and checks what comes of each step."""
