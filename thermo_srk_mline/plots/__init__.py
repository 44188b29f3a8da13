from .paper import *
