import json
from pathlib import Path
from typing import Any

from peaksun.config.file_command import FileCommand
from peaksun.designs.files import MAX_WEATHER_BYTES, parse_design, read_file
from peaksun.irradiation.epw import is_epw, read_epw
from peaksun.schema import InputError
from peaksun.tabular.text import decode


class Command(FileCommand):
    help = "Show what Peaksun reads from a design file or an EPW weather file. Nothing is stored."

    def read(self, path: Path) -> tuple[dict[str, Any], str]:
        content = read_file(path, MAX_WEATHER_BYTES)
        text = decode(content)
        data: dict[str, Any]
        if is_epw(text):
            data = {"kind": "weather", **read_epw(text).model_dump(mode="json", exclude={"tilted_rows", "hourly"})}
        elif text.lstrip().startswith("{") or path.suffix.lower() == ".json":
            data = {"kind": "design", "design": parse_design(content).as_data()}
        else:
            raise InputError.at("", "is neither a design file (JSON) nor an EPW weather file")
        fields = data.get("design", data)
        lines = (f"  {name}: {json.dumps(value, ensure_ascii=False)}" for name, value in fields.items() if value)
        return data, "\n".join([f"{path.name}: {data['kind']}", *lines])
