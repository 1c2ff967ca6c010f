from django.db import models


class ModuleList(models.Model):
    """A newer CEC module list, which is searched in place of the one that pvlib ships.

    There is at most one.
    """

    file_name = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField()
    compressed_file = models.BinaryField()

    def __str__(self) -> str:
        return self.file_name
