"""Small files of made-up equipment, and the steps of an import."""

import io
import re

from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

PAN = """PVObject_=pvModule
  Version=7.4
  PVObject_Commercial=pvCommercial
    Manufacturer=Sample Co., Ltd.
    Model=SM-400
    Width=1.134
    Height=1.722
  End of PVObject pvCommercial

  NCelS=54
  NCelP=2
  GRef=1000
  TRef=25.0
  PNom=400.0
  PNomTolLow=-2.00
  Isc=13.500
  Voc=40.00
  Imp=12.500
  Vmp=32.00
  muISC=6.75
  muVocSpec=-110.0
  muPmpReq=-0.350
  VMaxIEC=1500
  VMaxUL=1000
End of PVObject pvModule
"""
OND = """PVObject_=pvGInverter
  PVObject_Commercial=pvCommercial
    Manufacturer=Sample
    Model=SI-5K
  End of PVObject pvCommercial
  Converter=TConverter
    PNomConv=5.000
    PMaxOUT=5.500
    VOutConv=230.0
    VMppMin=90
    VMPPMax=520
    VAbsMax=600
    EfficMax=98.10
    EfficEuro=97.30
    MonoTri=Mono
    UnitAffEnum=W
    PMaxDC=7.500
    IDCMax=0.0
    IMaxDC=32.0
  End of TConverter
  NbInputs=4
  NbMPPT=2
End of PVObject pvGInverter
"""
MODULES = """Brand,Model,Price,Pmax (W),Voc,Vmp,Isc,Imp,Cells,\
Temp coeff Pmax (%/°C),Temp coeff Voc (%/°C),Length (mm)
Sample,SM-400,1210.50,400,40.5,32,13.5,12.5,54,-0.35,-0.27,1722
Sample,SM-550,260,550,49.9,42,14,13.1,72,-0.34,-0.26,2278
"""
SAM = """\
Name,Manufacturer,Technology,STC,N_s,I_sc_ref,V_oc_ref,I_mp_ref,V_mp_ref,alpha_sc,beta_oc,gamma_pmp
Units,,,,,A,V,A,V,A/K,V/K,%/K
[0],lib_manufacturer,cec_material,,cec_n_s,cec_i_sc_ref,cec_v_oc_ref,cec_i_mp_ref,cec_v_mp_ref,a,b,g
Sample Inc. SM-215,Sample Inc.,Multi-c-Si,213.15,60,7.84,36.3,7.35,29,0.00392,-0.13104,-0.495
Sample Inc. SM-360H,Sample Inc.,Mono-c-Si,360,144,9.8,47.1,9.23,39,-0.001,-0.14,-0.39
Sample Inc. SM-ODD,Sample Inc.,Mono-c-Si,360,20,9.8,47.1,9.23,39,0.004,-0.14,-0.39
Sample Inc. SM-GAP,Sample Inc.,Mono-c-Si,360,72,9.8,,9.23,39,0.004,-0.14,-0.39
"""


def workbook(rows):
    book, output = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(output)
    return output.getvalue()


def bring(client, subject, content, name="list.csv"):
    """Uploads a file, and returns the address of its preview."""
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(f"/catalog/import/{subject}/", {"file": file})["Location"]


def preview(client, url, **choices):
    return client.post(url, {"action": "preview", "start": "1", **choices})


def confirm(client, url, shown=None):
    page = (shown or preview(client, url)).text
    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', page)
    assert fingerprint, page
    return client.post(url, {"action": "confirm", "start": "1", "fingerprint": fingerprint[1]})


def problems(response):
    return str(response.context["error"] or "")
