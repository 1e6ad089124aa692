import argparse

from cli_app.greet import greet


def main() -> None:
    parser = argparse.ArgumentParser(prog="cli-app", description="Greets someone.")
    parser.add_argument("name", nargs="?", default="world")
    print(greet(parser.parse_args().name))


if __name__ == "__main__":
    main()
